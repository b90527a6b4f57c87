#pragma once

#include <autoboot/backend/backend.hpp>
