#pragma once

#include <autoboot/group/small_group.hpp>
