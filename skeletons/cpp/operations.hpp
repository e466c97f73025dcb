#pragma once

#include <map>
#include <string>

#include "json.hpp"

// An operation turns a request's input into its output. To refuse, it throws a std::exception.
using Operation = Json (*)(const Json& input);

// Everything that this port offers, by the names in docs/operations.md.
extern const std::map<std::string, Operation> operations;
