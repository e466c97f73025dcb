// The start of a port in C++17. This file speaks the protocol of docs/porting.md, and your own
// work begins in operations.cpp. Standard output is for answers alone, so debug with std::cerr.
//
//     g++ -std=c++17 -O2 -ffp-contract=off -Wall -Wextra -o port *.cpp
#include <exception>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

#include "json.hpp"
#include "operations.hpp"

namespace {

Json hello() {
    Json::List names;
    for (const auto& entry : operations) names.emplace_back(entry.first);
    // Add "trace" here once your operations give traces; see trace.hpp.
    const std::vector<std::string> options = {};
    return Json::Object{
        {"protocol", "lkref-oracle/2"}, {"operations", names}, {"options", options}};
}

Json output_for(const Json& request) {
    const auto name = request["op"].as<std::string>();
    if (name == "hello") return hello();
    const auto found = operations.find(name);
    if (found == operations.end()) throw std::runtime_error("unknown operation: " + name);
    const Operation operation = found->second;
    return operation(request["input"]);
}

// The answer to one line, or a refusal. The id stays null if the request cannot be parsed.
std::string respond(const std::string& line) {
    Json id = nullptr;
    try {
        const Json request = Json::parse(line);
        id = request["id"];
        return Json(Json::Object{{"id", id}, {"output", output_for(request)}}).dump();
    } catch (const std::exception& error) {
        return Json(Json::Object{{"id", id}, {"error", error.what()}}).dump();
    }
}

}  // namespace

int main() {
    std::ios::sync_with_stdio(false);
    for (std::string line; std::getline(std::cin, line);) {
        // The other side waits for each answer, so it must not stay in a buffer.
        std::cout << respond(line) << '\n' << std::flush;
    }
}
