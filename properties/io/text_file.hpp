#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace optcheck::properties::detail {

/// Nothing if the bytes are not in that encoding, which is named as for iconv.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding);

/// UTF-8 with \n line ends, from UTF-8, UTF-16 or UTF-32 with or without a byte-order mark. Bytes
/// that are none of these are taken as Windows-1251, or as Windows-1252 if the words look Western.
std::string decode_text(std::string_view bytes);

/// The bytes of a file, or of standard input for "-". Throws InputError if it cannot be read or is
/// longer than `most_bytes`.
std::string read_bytes(const std::string& path, std::size_t most_bytes);

/// Writes a file, or standard output for "-". An existing file is replaced whole or not at all.
void write_file(const std::string& path, std::string_view contents);

/// Throws now what write_file would throw later, so that no work is lost to a mistyped path.
void require_writable(const std::string& path);

}  // namespace optcheck::properties::detail
