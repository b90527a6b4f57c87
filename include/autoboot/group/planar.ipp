#pragma once

#include <autoboot/group/planar.hpp>
