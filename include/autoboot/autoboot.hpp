#pragma once

#include <autoboot/backend/backend.hpp>
#include <autoboot/backend/embedded.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/rational.hpp>
#include <autoboot/numeric/real.hpp>
#include <autoboot/program/pmp.hpp>
