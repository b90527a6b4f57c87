#pragma once

#include <autoboot/group/lie.hpp>
