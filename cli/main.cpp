#include "cli/run.hpp"

int main(int argc, char** argv) { return optcheck::cli::run(argc, argv); }
