#pragma once

namespace optcheck::cli {

/// Parses the command line and runs the command, on the claims that are linked into the program.
int run(int argc, const char* const* argv);

}  // namespace optcheck::cli
