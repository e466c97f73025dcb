// The trace of a run, as "Traces" in docs/porting.md defines it.
//
//     Trace trace(input);
//     trace.emit("keep", {{"gain", gain}});
//     return trace.added_to({{"tour", tour}});
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>

#include "division.hpp"
#include "json.hpp"

class Trace {
public:
    explicit Trace(const Json& input) : form_(input.value_or<std::string>("trace", "none")) {
        if (form_ != "none" && form_ != "digests" && form_ != "events") {
            throw std::runtime_error("trace: expected none, digests or events");
        }
    }

    // The fields are integers or lists, in the order that docs/operations.md gives.
    void emit(const std::string& name, Json::Object fields) {
        if (form_ == "digests") {
            entries_.emplace_back(digest(name, fields));
        } else if (form_ == "events") {
            fields.emplace(fields.begin(), "event", name);
            entries_.emplace_back(std::move(fields));
        }
    }

    // The output of an operation, with the trace if one was asked for.
    Json added_to(Json::Object output) const {
        if (form_ != "none") output.emplace_back("trace", entries_);
        return output;
    }

private:
    static std::int64_t digest(const std::string& name, const Json::Object& fields) {
        std::int64_t h = 0;
        for (const char byte : name) h = mixed(h, static_cast<unsigned char>(byte));
        for (const auto& field : fields) h = mixed(h, field.second);
        return h;
    }

    static std::int64_t mixed(std::int64_t h, const Json& value) {
        constexpr std::int64_t modulus = 2'147'483'647;  // 2^31 - 1
        if (!value.is_list()) {
            // Reducing x first keeps the sum within 64 bits.
            const std::int64_t x = floor_mod(value.as<std::int64_t>(), modulus);
            return (h * 1'000'003 + x) % modulus;
        }
        const auto items = value.as<Json::List>();
        h = mixed(h, items.size());
        for (const Json& item : items) h = mixed(h, item);
        return h;
    }

    std::string form_;
    Json::List entries_;
};
