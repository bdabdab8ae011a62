// Tuned values for XBAE*, and its rules in exact arithmetic, written by lambdatune.
// Needs C++11. lambdatune's docs/how-it-works/xbae.md shows how to add them to a search.
#ifndef LAMBDATUNE_XBAE_H
#define LAMBDATUNE_XBAE_H

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <utility>

namespace lambdatune {
namespace xbae {

using Cost = std::int64_t;    // in whole units; paths and estimates are below 2^30
using Scaled = std::int64_t;  // in ten-thousandths
constexpr Scaled one = 10000;

enum class Turn { fixed, gain, fewest };
enum class Bound { gcd, plain };

struct Exact {
    Scaled w, lambda, gamma, omega, share;
};

// The rules read only turn and exact, so get other values from make, not by assignment.
struct Entry {
    const char *domain, *size, *heuristic;
    double w, lambda, gamma, omega, share;
    Turn turn;
    Exact exact;
};

// Returns the entry of a cell, or nullptr if there is none. size, such as "4x4",
// may be left out where the table has only one.
inline const Entry *find(const char *domain, const char *heuristic, double w, const char *size = nullptr) {
    static const Entry entries[] = {
        // The entries go here.
        {nullptr, nullptr, nullptr, 0, 0, 0, 0, 0, Turn::fixed, {0, 0, 0, 0, 0}},
    };
    const Entry *found = nullptr;
    for (const Entry *e = entries; e->domain; ++e) {
        if (!std::strcmp(e->domain, domain) && !std::strcmp(e->heuristic, heuristic) &&
            std::fabs(e->w - w) < 0.00005 && (!size || !std::strcmp(e->size, size))) {
            if (found) return nullptr;
            found = e;
        }
    }
    return found;
}

namespace detail {

inline double unscaled(Scaled value) { return static_cast<double>(value) / one; }

inline Scaled within(const char *name, double value, Scaled low, Scaled high) {
    const double rounded = std::round(value * one);
    if (rounded >= static_cast<double>(low) && rounded <= static_cast<double>(high)) return static_cast<Scaled>(rounded);
    throw std::invalid_argument(std::string(name) + " = " + std::to_string(value) + " is out of range; it must be from " +
                                std::to_string(unscaled(low)) + " to " + std::to_string(unscaled(high)));
}

// Returns the high and the low 64 bits of a * b, for factors that are not negative.
inline std::pair<std::uint64_t, std::uint64_t> product(std::int64_t a, std::int64_t b) {
    const std::uint64_t x = static_cast<std::uint64_t>(a), y = static_cast<std::uint64_t>(b), half = 0xffffffff;
    const std::uint64_t inner = (x >> 32) * (y & half) + ((x & half) * (y & half) >> 32);
    const std::uint64_t outer = (x & half) * (y >> 32) + (inner & half);
    return {(x >> 32) * (y >> 32) + (inner >> 32) + (outer >> 32), x * y};
}

inline bool exceeds(std::int64_t a, std::int64_t b, std::int64_t c, std::int64_t d) {
    return product(a, b) > product(c, d);
}

}  // namespace detail

// Returns an entry with these values, rounded to four decimals. Throws
// std::invalid_argument, with the range, for one that is not permitted.
inline Entry make(double w, double lambda, double gamma, double omega, double share, Turn turn) {
    using detail::unscaled;
    Exact v;
    v.w = detail::within("w", w, one, 1000 * one);
    v.lambda = detail::within("lambda", lambda, 0, v.w);
    v.gamma = detail::within("gamma", gamma, ((v.w + v.lambda) * one + v.w - 1) / v.w - v.lambda, v.w);
    v.omega = detail::within("omega", omega, v.w, 2 * v.w - v.gamma);
    v.share = detail::within("share", share, 0, one);
    return {"", "", "", unscaled(v.w), unscaled(v.lambda), unscaled(v.gamma), unscaled(v.omega), unscaled(v.share), turn, v};
}

// Returns a state's priority, which may be negative; the lowest goes first. h estimates the
// cost to the side's target, and may be raised to the cheapest move's away from that target.
// h_back is the other side's heuristic, never raised.
inline Scaled priority(const Entry &e, Cost g, Cost h, Cost h_back) {
    const Exact &v = e.exact;
    return std::min<Scaled>(v.w * (g + h), v.gamma * g + v.omega * h) + v.lambda * (g - h_back);
}

// What the stop rule and the turn need to know of one direction, in one search.
struct Side {
    // Takes the side's heuristic at its own source, not raised.
    explicit Side(Cost h) : h_at_source(h) {}

    // The search keeps these three up to date.
    Scaled lowest = 0;                   // the priority of its first open state
    std::int64_t expansions = 0;         // so far
    std::int64_t entries_at_lowest = 0;  // stale ones too; only Turn::fewest reads it

    Cost h_at_source;
    Scaled rise = 0;  // kept by backward_moves
};

// Reports whether best, the cost of a path that was found, is proved to be within w
// of the optimum. divisor is at least 1 and divides the cost of every move.
inline bool may_stop(const Entry &e, const Side &forward, const Side &backward, Cost best, Cost divisor = 1,
                     Bound bound = Bound::gcd) {
    const Exact &v = e.exact;
    const Scaled together = forward.lowest + backward.lowest;
    // One side's h_back at its target is the other's h at its source.
    const Scaled alone = std::max<Scaled>(forward.lowest + v.lambda * backward.h_at_source,
                                          backward.lowest + v.lambda * forward.h_at_source);
    if (bound == Bound::plain) {
        return together >= 2 * best * one || (alone >= 0 && !detail::exceeds(v.w + v.lambda, best * one, v.w, alone));
    }
    // The highest optimum at which best would break the bound.
    const Cost t = ((best * one + divisor * v.w - 1) / (divisor * v.w) - 1) * divisor;
    return together > 2 * v.w * t || alone > (v.w + v.lambda) * t;
}

// Reports whether the backward side expands next. Call it before every expansion.
inline bool backward_moves(const Entry &e, Side &forward, Side &backward) {
    const Scaled w = e.exact.w, share = e.exact.share, rest = one - share;
    if (e.turn == Turn::fewest) return forward.entries_at_lowest * rest > backward.entries_at_lowest * share;
    const std::int64_t forward_work = (forward.expansions + 1) * rest, backward_work = (backward.expansions + 1) * share;
    if (e.turn == Turn::fixed) return forward_work > backward_work;
    forward.rise = std::max<Scaled>(forward.rise, forward.lowest - w * forward.h_at_source);
    backward.rise = std::max<Scaled>(backward.rise, backward.lowest - w * backward.h_at_source);
    return detail::exceeds(forward_work, backward.rise + w, backward_work, forward.rise + w);
}

}  // namespace xbae
}  // namespace lambdatune

#endif
