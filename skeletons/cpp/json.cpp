#include "json.hpp"

#include <charconv>
#include <cmath>
#include <cstdio>
#include <iterator>

namespace {

constexpr int max_depth = 100;  // of nested values, so that no line can overflow the stack

void append_utf8(std::string& out, std::uint32_t code) {
    constexpr std::uint32_t first_bits[] = {0x00, 0xC0, 0xE0, 0xF0};
    const int further_bytes = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    out += static_cast<char>(first_bits[further_bytes] | (code >> (6 * further_bytes)));
    for (int i = further_bytes - 1; i >= 0; --i) {
        out += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
    }
}

// Recursive descent, in one pass over the text.
class Parser {
public:
    explicit Parser(std::string_view text) : text_(text) {}

    Json document() {
        Json result = value(0);
        skip_space();
        if (at_ < text_.size()) fail("expected the end of the line");
        return result;
    }

private:
    Json value(int depth) {
        if (depth > max_depth) fail("nested too deeply");
        if (accept("[")) return list(depth);
        if (accept("{")) return object(depth);
        if (accept("\"")) return string();
        if (accept("true")) return true;
        if (accept("false")) return false;
        if (accept("null")) return nullptr;
        return number();
    }

    // `list`, `object` and `string` begin after the opening character.
    Json::List list(int depth) {
        Json::List items;
        if (accept("]")) return items;
        do {
            items.push_back(value(depth + 1));
        } while (accept(","));
        require("]");
        return items;
    }

    Json::Object object(int depth) {
        Json::Object fields;
        if (accept("}")) return fields;
        do {
            require("\"");
            std::string key = string();
            require(":");
            fields.emplace_back(std::move(key), value(depth + 1));
        } while (accept(","));
        require("}");
        return fields;
    }

    std::string string() {
        std::string result;
        for (char c = next(); c != '"'; c = next()) {
            if (c == '\\') {
                append_utf8(result, escape());
            } else {
                result += c;
            }
        }
        return result;
    }

    // The code point that the characters after a backslash stand for.
    std::uint32_t escape() {
        switch (next()) {
            case '"': return '"';
            case '\\': return '\\';
            case '/': return '/';
            case 'b': return '\b';
            case 'f': return '\f';
            case 'n': return '\n';
            case 'r': return '\r';
            case 't': return '\t';
            case 'u': return unicode_escape();
            default: fail("unknown escape");
        }
    }

    // A code point above 0xFFFF is written as two escapes, a high and a low surrogate.
    std::uint32_t unicode_escape() {
        const std::uint32_t high = four_hex_digits();
        if (high < 0xD800 || high > 0xDFFF) return high;
        if (high > 0xDBFF || next() != '\\' || next() != 'u') fail("unpaired surrogate");
        const std::uint32_t low = four_hex_digits();
        if (low < 0xDC00 || low > 0xDFFF) fail("unpaired surrogate");
        return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
    }

    std::uint32_t four_hex_digits() {
        const char digits[] = {next(), next(), next(), next()};
        std::uint32_t code = 0;
        if (std::from_chars(digits, std::end(digits), code, 16).ptr != std::end(digits)) {
            fail("expected four hexadecimal digits");
        }
        return code;
    }

    // An integer if it is written as one and fits in 64 bits, and otherwise a double.
    Json number() {
        const char* first = text_.data() + at_;
        skip_any_of("0123456789+-.eE");
        const char* last = text_.data() + at_;
        const auto read_into = [&](auto& result) {
            const auto [end, error] = std::from_chars(first, last, result);
            return error == std::errc() && end == last;
        };
        if (std::int64_t integer = 0; read_into(integer)) return integer;
        if (double real = 0; read_into(real)) return real;
        fail("expected a value");
    }

    char next() {
        if (at_ == text_.size()) fail("the line ends too soon");
        return text_[at_++];
    }

    void skip_any_of(std::string_view characters) {
        while (at_ < text_.size() && characters.find(text_[at_]) != characters.npos) ++at_;
    }

    void skip_space() { skip_any_of(" \t\r\n"); }

    // Skips white space, and then the token if it comes next.
    bool accept(std::string_view token) {
        skip_space();
        if (text_.substr(at_, token.size()) != token) return false;
        at_ += token.size();
        return true;
    }

    void require(std::string_view token) {
        if (!accept(token)) fail("expected " + std::string(token));
    }

    [[noreturn]] void fail(const std::string& cause) const {
        throw std::runtime_error("bad JSON at byte " + std::to_string(at_) + ": " + cause);
    }

    std::string_view text_;
    std::size_t at_ = 0;
};

void write_string(std::string& out, const std::string& text) {
    out += '"';
    for (const char c : text) {
        if (c == '"' || c == '\\') {
            out += {'\\', c};
        } else if (static_cast<unsigned char>(c) < ' ') {
            char escape[7];
            std::snprintf(escape, sizeof escape, "\\u%04x", static_cast<unsigned char>(c));
            out += escape;
        } else {
            out += c;
        }
    }
    out += '"';
}

// The shortest text that reads back as the same double, and not as an integer.
void write_double(std::string& out, double number) {
    if (!std::isfinite(number)) throw std::runtime_error("JSON has no infinity and no NaN");
    char buffer[32];
    const std::string text(buffer, std::to_chars(buffer, std::end(buffer), number).ptr);
    out += text;
    if (text.find_first_of(".e") == text.npos) out += ".0";
}

}  // namespace

Json Json::parse(std::string_view text) { return Parser(text).document(); }

std::string Json::dump() const {
    std::string out;
    write(out);
    return out;
}

const Json& Json::operator[](std::string_view key) const {
    if (const Json* field = find(key)) return *field;
    throw std::runtime_error("missing field: " + std::string(key));
}

const Json* Json::find(std::string_view key) const {
    for (const auto& [name, field] : expect<Object>("an object")) {
        if (name == key) return &field;
    }
    return nullptr;
}

void Json::write(std::string& out) const {
    if (const auto* truth = std::get_if<bool>(&value_)) {
        out += *truth ? "true" : "false";
    } else if (const auto* integer = std::get_if<std::int64_t>(&value_)) {
        out += std::to_string(*integer);
    } else if (const auto* number = std::get_if<double>(&value_)) {
        write_double(out, *number);
    } else if (const auto* text = std::get_if<std::string>(&value_)) {
        write_string(out, *text);
    } else if (const auto* items = std::get_if<List>(&value_)) {
        out += '[';
        for (const Json& item : *items) {
            if (&item != &items->front()) out += ',';
            item.write(out);
        }
        out += ']';
    } else if (const auto* fields = std::get_if<Object>(&value_)) {
        out += '{';
        for (const auto& field : *fields) {
            if (&field != &fields->front()) out += ',';
            write_string(out, field.first);
            out += ':';
            field.second.write(out);
        }
        out += '}';
    } else {
        out += "null";
    }
}
