#pragma once

#include <autoboot/group/catalogue.hpp>
