// To add an operation of docs/operations.md, write one function and add a line to the table below.
#include "operations.hpp"

#include "division.hpp"
#include "generator.hpp"
#include "trace.hpp"

namespace {

Json answer_random(const Json& input) {
    Generator generator(input["seed"].as<std::uint32_t>());
    const auto count = input["count"].as<std::size_t>();
    const auto bound = input["bound"].as<std::size_t>();

    std::vector<std::uint32_t> words(count);
    for (auto& word : words) word = generator.word();
    std::vector<std::size_t> below(count);
    for (auto& draw : below) draw = generator.below(bound);
    const std::vector<int> permutation = generator.permutation(count);

    return Json::Object{{"words", words}, {"below", below}, {"permutation", permutation}};
}

}  // namespace

const std::map<std::string, Operation> operations = {
    {"random", answer_random},
};
