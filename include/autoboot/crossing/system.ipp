#pragma once

#include <autoboot/crossing/system.hpp>
