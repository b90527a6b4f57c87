#pragma once

#include <autoboot/study/ope_bound.hpp>
