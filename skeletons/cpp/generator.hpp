// The generator xoshiro128**, and the draws that docs/porting.md defines with it.
//
// C++ does not fix the order in which a call's arguments or an operator's operands are evaluated,
// so make each draw in a statement of its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

class Generator {
public:
    explicit Generator(std::uint32_t seed)
        : a_(scramble(seed + 1 * golden_ratio)),
          b_(scramble(seed + 2 * golden_ratio)),
          c_(scramble(seed + 3 * golden_ratio)),
          d_(scramble(seed + 4 * golden_ratio)) {}

    std::uint32_t word() {
        const std::uint32_t result = rotl(b_ * 5, 7) * 9;
        const std::uint32_t t = b_ << 9;
        c_ ^= a_;
        d_ ^= b_;
        b_ ^= c_;
        a_ ^= d_;
        c_ ^= t;
        d_ = rotl(d_, 11);
        return result;
    }

    // One of 0, ..., n - 1. It uses a word even for n = 1.
    std::size_t below(std::size_t n) { return (std::uint64_t{word()} * n) >> 32; }

    // One of low, ..., high.
    std::int64_t between(std::int64_t low, std::int64_t high) {
        const auto count = static_cast<std::size_t>(high - low + 1);
        return low + static_cast<std::int64_t>(below(count));
    }

    template <typename T>
    T choice(const std::vector<T>& items) {
        return items[below(items.size())];
    }

    // Removes a random item and returns it. The last item takes its place.
    template <typename T>
    T take(std::vector<T>& items) {
        std::swap(items[below(items.size())], items.back());
        T item = std::move(items.back());
        items.pop_back();
        return item;
    }

    std::vector<int> permutation(std::size_t n) {
        std::vector<int> order(n);
        std::iota(order.begin(), order.end(), 0);
        for (std::size_t left = n; left > 1; --left) {
            std::swap(order[left - 1], order[below(left)]);
        }
        return order;
    }

private:
    static constexpr std::uint32_t golden_ratio = 0x9E3779B9;

    static std::uint32_t rotl(std::uint32_t x, int bits) {
        return (x << bits) | (x >> (32 - bits));
    }

    static std::uint32_t scramble(std::uint32_t z) {
        z = (z ^ (z >> 16)) * 0x85EBCA6B;
        z = (z ^ (z >> 13)) * 0xC2B2AE35;
        return z ^ (z >> 16);
    }

    std::uint32_t a_, b_, c_, d_;
};
