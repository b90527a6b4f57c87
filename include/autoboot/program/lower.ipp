#pragma once

#include <autoboot/program/lower.hpp>
