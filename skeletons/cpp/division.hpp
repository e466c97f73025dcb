// The specifications divide towards minus infinity, but / and % round towards zero.
#pragma once

#include <cstdint>

// floor_div(-7, 2) is -4, where -7 / 2 is -3. The divisor must be positive.
constexpr std::int64_t floor_div(std::int64_t a, std::int64_t divisor) {
    return a % divisor < 0 ? a / divisor - 1 : a / divisor;
}

// The remainder of floor_div, which is never negative: floor_mod(-7, 2) is 1.
constexpr std::int64_t floor_mod(std::int64_t a, std::int64_t divisor) {
    return a % divisor < 0 ? a % divisor + divisor : a % divisor;
}
