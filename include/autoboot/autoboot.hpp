#pragma once

#include <autoboot/backend/backend.hpp>
#include <autoboot/backend/embedded.hpp>
#include <autoboot/backend/sdpb.hpp>
#include <autoboot/backend/zeros.hpp>
#include <autoboot/crossing/algebra.hpp>
#include <autoboot/crossing/system.hpp>
#include <autoboot/group/lie.hpp>
#include <autoboot/group/small_group.hpp>
#include <autoboot/io/equations.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/rational.hpp>
#include <autoboot/numeric/real.hpp>
#include <autoboot/program/pmp.hpp>
#include <autoboot/program/polynomial_matrix.hpp>
