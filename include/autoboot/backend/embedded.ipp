#pragma once

#include <autoboot/backend/embedded.hpp>
