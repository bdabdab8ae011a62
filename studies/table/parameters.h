// Tuned values of a solver's own parameters, written by lambdatune. Needs C++11.
#ifndef LAMBDATUNE_PARAMETERS_H
#define LAMBDATUNE_PARAMETERS_H

#include <cmath>
#include <cstring>

namespace lambdatune {

// text is the value as the solver was given it. For a word, number is its place in its list, from 0.
struct Parameter {
    const char *domain, *size, *heuristic;
    double w;
    const char *name, *text;
    double number;
};

// Returns the named parameter of an entry that find gave, or nullptr if it has none.
inline const Parameter *parameter(const Entry &entry, const char *name) {
    static const Parameter parameters[] = {
        // The entries go here.
        {nullptr, nullptr, nullptr, 0, nullptr, nullptr, 0},
    };
    for (const Parameter *p = parameters; p->domain; ++p) {
        if (!std::strcmp(p->domain, entry.domain) && !std::strcmp(p->size, entry.size) &&
            !std::strcmp(p->heuristic, entry.heuristic) && std::fabs(p->w - entry.w) < 0.00005 &&
            !std::strcmp(p->name, name)) {
            return p;
        }
    }
    return nullptr;
}

}  // namespace lambdatune

#endif
