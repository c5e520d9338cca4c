#pragma once

#include <string>
#include <string_view>

namespace optcheck::properties::detail {

/// In NFKC, where 𝑅 is R, a thin space is a space, and an accent is one with its letter.
std::string in_plain_letters(std::string_view text);

/// That, and without regard to case.
std::string case_folded(std::string_view text);

/// The bytes of the first character.
std::string_view first_character(std::string_view text);

/// "U+2014 em dash", of the first character.
std::string character_name(std::string_view text);

}  // namespace optcheck::properties::detail
