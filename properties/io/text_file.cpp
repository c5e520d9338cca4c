#include "properties/io/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>

#include "properties/data/instance.hpp"

namespace optcheck::properties::detail {

namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

/// By the byte-order mark, or by the zero bytes of a first character that is ASCII.
const char* encoding_of(std::string_view bytes) {
  if (bytes.size() < 2) return "UTF-8";
  if (bytes.size() >= 4 && bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return "UTF-8";
}

/// An accented letter stands among ASCII ones, and a Cyrillic one among its own kind.
const char* code_page_of(std::string_view bytes) {
  const auto is_high = [](unsigned char c) { return c >= 0xC0; };
  const auto is_latin = [](unsigned char c) { return c < 0x80 && std::isalpha(c) != 0; };
  long western = 0;
  for (std::size_t i = 1; i < bytes.size(); ++i) {
    const char a = bytes[i - 1];
    const char b = bytes[i];
    if (is_high(a) && is_high(b)) --western;
    if ((is_high(a) && is_latin(b)) || (is_latin(a) && is_high(b))) ++western;
  }
  return western > 0 ? "WINDOWS-1252" : "WINDOWS-1251";
}

[[noreturn]] void fail(const char* action, const std::string& path, int error) {
  throw InputError(fmt::format("cannot {} '{}': {}", action, path, std::strerror(error)));
}

bool write_directly(const fs::path& path, std::string_view contents) {
  std::ofstream file(path, std::ios::binary);
  file << contents;
  file.close();
  return file.good();
}

}  // namespace

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string input(bytes);
  std::string output(3 * bytes.size(), '\0');
  char* from = input.data();
  char* to = output.data();
  std::size_t from_left = input.size();
  std::size_t to_left = output.size();
  iconv(converter, &from, &from_left, &to, &to_left);
  iconv_close(converter);
  if (from_left != 0) return std::nullopt;
  output.resize(output.size() - to_left);
  return output;
}

std::string decode_text(std::string_view bytes) {
  std::optional<std::string> decoded = to_utf8(bytes, encoding_of(bytes));
  if (!decoded) decoded = to_utf8(bytes, code_page_of(bytes));
  if (!decoded) decoded = to_utf8(bytes, "WINDOWS-1251");
  if (!decoded) throw InputError("it is not text in UTF-8, UTF-16 or Windows-1251");
  std::string_view rest = *decoded;
  while (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);
  std::string text;
  for (std::size_t i = 0; i < rest.size(); ++i) {
    if (rest.substr(i, 2) != "\r\n") text += rest[i] == '\r' ? '\n' : rest[i];
  }
  return text;
}

std::string read_bytes(const std::string& path, std::size_t most_bytes) {
  std::ifstream file;
  if (path != "-") {
    if (std::error_code ignored; fs::is_directory(path, ignored)) fail("read", path, EISDIR);
    file.open(path, std::ios::binary);
    if (!file) fail("read", path, errno);
  }
  std::istream& input = path == "-" ? std::cin : file;
  std::string bytes;
  std::array<char, 1 << 14> block{};
  while (input.read(block.data(), block.size()).gcount() > 0) {
    bytes.append(block.data(), input.gcount());
    if (bytes.size() > most_bytes) {
      throw InputError(fmt::format("'{}' is longer than the limit of {} bytes", path, most_bytes));
    }
  }
  if (input.bad()) fail("read", path, errno);
  return bytes;
}

void require_writable(const std::string& path) {
  if (path == "-") return;
  if (path.empty()) fail("write", path, ENOENT);
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) fail("write", path, EISDIR);
  const fs::path target =
      fs::exists(path, ignored) ? fs::path(path) : fs::absolute(path).parent_path() / ".";
  if (access(target.c_str(), W_OK) != 0) fail("write", path, errno);
}

void write_file(const std::string& path, std::string_view contents) {
  if (path == "-") {
    if (!(std::cout << contents << std::flush)) fail("write", path, errno);
    return;
  }
  // Renaming would replace a link or a device instead of writing to it.
  std::error_code error;
  const fs::path draft = fmt::format("{}.{}.part", path, getpid());
  if (fs::is_regular_file(fs::symlink_status(path, error)) && write_directly(draft, contents)) {
    fs::permissions(draft, fs::status(path, error).permissions(), error);
    fs::rename(draft, path, error);
    if (!error) return;
  }
  const bool out_of_space = fs::remove(draft, error) && errno == ENOSPC;
  if (out_of_space || !write_directly(path, contents)) fail("write", path, errno);
}

}  // namespace optcheck::properties::detail
