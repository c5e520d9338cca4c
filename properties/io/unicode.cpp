#include "properties/io/unicode.hpp"

#include <fmt/format.h>
#include <unicase.h>
#include <uniname.h>
#include <uninorm.h>
#include <unistr.h>

#include <array>
#include <cstdlib>
#include <memory>

namespace optcheck::properties::detail {

namespace {

const std::uint8_t* units_of(std::string_view text) {
  return reinterpret_cast<const std::uint8_t*>(text.data());
}

/// `convert` is given the place for the length of what it allocates.
std::string converted(const auto& convert) {
  std::size_t length = 0;
  const std::unique_ptr<std::uint8_t, void (*)(void*)> units(convert(&length), std::free);
  if (!units) throw std::bad_alloc();
  return {units.get(), units.get() + length};
}

}  // namespace

std::string in_plain_letters(std::string_view text) {
  return converted([&](std::size_t* length) {
    return u8_normalize(UNINORM_NFKC, units_of(text), text.size(), nullptr, length);
  });
}

std::string case_folded(std::string_view text) {
  return converted([&](std::size_t* length) {
    return u8_casefold(units_of(text), text.size(), nullptr, UNINORM_NFKC, nullptr, length);
  });
}

std::string_view first_character(std::string_view text) {
  ucs4_t character = 0;
  return text.empty() ? text : text.substr(0, u8_mbtouc(&character, units_of(text), text.size()));
}

std::string character_name(std::string_view text) {
  ucs4_t character = 0;
  u8_mbtouc(&character, units_of(text), text.size());
  std::array<char, UNINAME_MAX> name{};
  const bool has_name = unicode_character_name(character, name.data()) != nullptr;
  return fmt::format("U+{:04X}{}{}", character, has_name ? " " : "", case_folded(name.data()));
}

}  // namespace optcheck::properties::detail
