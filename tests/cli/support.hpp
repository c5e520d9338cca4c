#pragma once

#include <sys/wait.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "cli/output/terminal.hpp"
#include "properties/io/text_file.hpp"
#include "tests/catch.hpp"

namespace optcheck::tests {

struct Outcome {
  int code;
  std::string out;
  std::string err;

  nlohmann::json json() const { return nlohmann::json::parse(out); }
};

/// A fresh folder to run commands in, with a name as awkward as a user's.
class Desk {
 public:
  Desk() : folder_((std::filesystem::temp_directory_path() / "optcheck тест XXXXXX").string()) {
    REQUIRE(mkdtemp(folder_.data()) != nullptr);
  }
  ~Desk() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }
  Desk(const Desk&) = delete;
  Desk& operator=(const Desk&) = delete;

  std::string read(const std::string& name) const {
    return properties::detail::read_bytes(folder_ + "/" + name, 1 << 24);
  }
  void write(const std::string& name, std::string_view bytes) const {
    properties::detail::write_file(folder_ + "/" + name, bytes);
  }

  Outcome shell(const std::string& command) const {
    const int status = std::system(
        ("cd " + cli::shell_quoted(folder_) + " && (" + command + ") >out 2>err").c_str());
    return {WEXITSTATUS(status), read("out"), read("err")};
  }

  Outcome optcheck(const std::string& arguments) const {
    return shell(cli::shell_quoted(OPTCHECK) + " " + arguments);
  }
  Outcome faulty(const std::string& arguments) const {
    return shell(cli::shell_quoted(FAULTY_CHECKER) + " " + arguments);
  }

 private:
  std::string folder_;
};

}  // namespace optcheck::tests
