#pragma once

#include <autoboot/study/navigator.hpp>
