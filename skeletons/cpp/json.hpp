// JSON values, with exact 64-bit integers. A port need not change this file.
//
//     auto costs = input["costs"].as<Matrix>();
//     auto patience = input.value_or("patience", 10);
//     return Json::Object{{"tour", tour}, {"cost", cost}};
//
// Bad text, a missing field and a value of the wrong type throw std::runtime_error.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

using Integers = std::vector<std::int64_t>;
using Matrix = std::vector<Integers>;

class Json {
public:
    using List = std::vector<Json>;
    using Object = std::vector<std::pair<std::string, Json>>;

    // These conversions are implicit, so that an output can be written as one expression.
    Json(std::nullptr_t = nullptr) {}
    Json(bool truth) : value_(truth) {}
    Json(double number) : value_(number) {}
    Json(const char* text) : value_(std::string(text)) {}
    Json(std::string text) : value_(std::move(text)) {}
    Json(List items) : value_(std::move(items)) {}
    Json(Object fields) : value_(std::move(fields)) {}

    template <typename T, typename = std::enable_if_t<std::is_integral_v<T>>>
    Json(T integer) : value_(static_cast<std::int64_t>(integer)) {}

    template <typename T>
    Json(const std::vector<T>& items) : value_(List(items.begin(), items.end())) {}

    static Json parse(std::string_view text);

    // The value as one line of text.
    std::string dump() const;

    bool is_list() const { return std::holds_alternative<List>(value_); }

    // The field of an object. `find` returns null if there is none.
    const Json& operator[](std::string_view key) const;
    const Json* find(std::string_view key) const;

    // A field that a request may leave out, such as those of version 2.
    template <typename T>
    T value_or(std::string_view key, T missing) const {
        const Json* field = find(key);
        return field ? field->as<T>() : missing;
    }

    // T is bool, an integer type, double, std::string, Json, or a std::vector of any such T.
    template <typename T>
    T as() const {
        if constexpr (std::is_same_v<T, Json>) {
            return *this;
        } else if constexpr (std::is_same_v<T, bool>) {
            return expect<bool>("true or false");
        } else if constexpr (std::is_integral_v<T>) {
            return narrow<T>(expect<std::int64_t>("an integer"));
        } else if constexpr (std::is_same_v<T, double>) {
            const auto* integer = std::get_if<std::int64_t>(&value_);
            return integer ? static_cast<double>(*integer) : expect<double>("a number");
        } else if constexpr (std::is_same_v<T, std::string>) {
            return expect<std::string>("a string");
        } else {
            T items;
            for (const Json& item : expect<List>("a list")) {
                items.push_back(item.as<typename T::value_type>());
            }
            return items;
        }
    }

private:
    template <typename T>
    const T& expect(const char* description) const {
        if (const T* held = std::get_if<T>(&value_)) return *held;
        throw std::runtime_error(std::string("expected ") + description);
    }

    template <typename T>
    static T narrow(std::int64_t wide) {
        const T result = static_cast<T>(wide);
        if (static_cast<std::int64_t>(result) != wide || (std::is_unsigned_v<T> && wide < 0)) {
            throw std::runtime_error(std::to_string(wide) + " is out of range");
        }
        return result;
    }

    void write(std::string& out) const;

    std::variant<std::nullptr_t, bool, std::int64_t, double, std::string, List, Object> value_;
};
