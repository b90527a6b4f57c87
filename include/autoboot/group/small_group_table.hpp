#pragma once

#include <autoboot/group/small_group.hpp>

// SmallGroup<n, i> for the orders 32 to 127. The table is opt-in, so that other programs do not compile it.

#include <autoboot/group/detail/table/orders_32_to_127.inc>
