#pragma once

#include <autoboot/numeric/coefficient.hpp>
