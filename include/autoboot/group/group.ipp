#pragma once

#include <autoboot/group/group.hpp>
