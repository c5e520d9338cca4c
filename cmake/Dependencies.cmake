# What a checker links, whether optcheck is built or installed. Everything here is a Debian package;
# cmake/packages.txt lists them.
find_package(Boost 1.74 REQUIRED CONFIG)
find_package(rapidcheck REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(pugixml REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(OPTCHECK_MPFR REQUIRED IMPORTED_TARGET GLOBAL mpfr gmpxx)
pkg_check_modules(OPTCHECK_NLOPT REQUIRED IMPORTED_TARGET GLOBAL nlopt)
pkg_check_modules(OPTCHECK_GRADING REQUIRED IMPORTED_TARGET GLOBAL libseccomp yaml-cpp)

# Gives optcheck::NAME, for a library that comes with no description of itself.
function(optcheck_find_library name)
  find_library(OPTCHECK_${name}_LIBRARY ${name} ${ARGN})
  if(OPTCHECK_${name}_LIBRARY AND NOT TARGET optcheck::${name})
    add_library(optcheck::${name} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(optcheck::${name} PROPERTIES IMPORTED_LOCATION "${OPTCHECK_${name}_LIBRARY}")
  endif()
endfunction()
foreach(library csv qd unistring)
  optcheck_find_library(${library} REQUIRED)
endforeach()

# Without it the rest still builds, and the commands that need it say so.
pkg_check_modules(OPTCHECK_TOML IMPORTED_TARGET GLOBAL tomlplusplus)
