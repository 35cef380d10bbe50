# Builds and installs the Rust executables of a package that also holds their messages.
#
# r2r finds messages only in an install prefix, and ours are not installed until the build is over.
# So the generated libraries are linked into a prefix inside the build folder.
function(cargo_executables)
  cmake_parse_arguments(ARG "" "" "INTERFACES;MESSAGE_PACKAGES;FEATURES;EXECUTABLES" ${ARGN})
  find_program(CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
  if(NOT CARGO)
    message(FATAL_ERROR "cargo was not found. Install Rust from https://rustup.rs")
  endif()

  # r2r regenerates its bindings only when the prefix path changes, so the path holds their hash.
  set(hashes "")
  foreach(interface ${ARG_INTERFACES})
    file(SHA1 "${CMAKE_CURRENT_SOURCE_DIR}/${interface}" hash)
    string(APPEND hashes "${hash}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${interface}")
  endforeach()
  string(SHA1 hash "${hashes}")
  set(build "${CMAKE_CURRENT_BINARY_DIR}")
  set(prefix "${build}/r2r_prefix/${hash}")

  list(JOIN ARG_INTERFACES "\n" index)
  file(WRITE "${prefix}/share/ament_index/resource_index/rosidl_interfaces/${PROJECT_NAME}" "${index}\n")
  file(MAKE_DIRECTORY "${prefix}/lib")
  set(libraries "")
  foreach(part generator_c typesupport_c typesupport_introspection_c)
    set(library ${PROJECT_NAME}__rosidl_${part})
    list(APPEND libraries ${library})
    file(CREATE_LINK "${build}/lib${library}.so" "${prefix}/lib/lib${library}.so" SYMBOLIC)
  endforeach()

  # The prefix is set here, not inherited, so that sourcing the workspace does not rebuild r2r.
  string(REPLACE ":" ";" underlays "$ENV{AMENT_PREFIX_PATH}")
  list(REMOVE_ITEM underlays "${CMAKE_INSTALL_PREFIX}")
  list(JOIN underlays ":" underlays)
  file(WRITE "${build}/cargo-with-messages" "#!/bin/sh
export AMENT_PREFIX_PATH=\"${prefix}:${underlays}\" IDL_PACKAGE_FILTER=\"${ARG_MESSAGE_PACKAGES}\"
export LD_LIBRARY_PATH=\"${prefix}/lib:$LD_LIBRARY_PATH\" CARGO_TARGET_DIR=\"${build}/cargo\"
export CMAKE_INCLUDE_DIRS=\"${build}/rosidl_generator_c:${build}/rosidl_typesupport_introspection_c\"
unset CMAKE_PREFIX_PATH MAKEFLAGS
# If r2r takes its bindings from its own cache, it forgets which types they hold, and no longer compiles with us.
rm -f \"$CARGO_TARGET_DIR\"/*/build/r2r-*/out/*/done
exec \"${CARGO}\" \"$@\"
")

  list(JOIN ARG_FEATURES "," features)
  add_custom_target(cargo_build ALL
    COMMAND sh "${build}/cargo-with-messages" build --release --locked --features ${features} --bins
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    VERBATIM)
  add_dependencies(cargo_build ${libraries})

  list(TRANSFORM ARG_EXECUTABLES PREPEND "${build}/cargo/release/")
  install(PROGRAMS ${ARG_EXECUTABLES} DESTINATION lib/${PROJECT_NAME})
  install(PROGRAMS "${build}/cargo/release/cover-filter" DESTINATION bin)
endfunction()
