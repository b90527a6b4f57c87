#pragma once

#include <autoboot/study/check.hpp>
