# shellcheck shell=bash
# ROS 2 Jazzy from PyPI wheels, for a machine on which no ROS is sourced. Needs common.sh.

install_wheels() {
  local prefix=$1 requirements=$2
  say "installing ROS 2 Jazzy into $prefix (once; about 300 MB)"
  need_python
  python3 -m venv --clear "$prefix"
  "$prefix/bin/pip" install --quiet --requirement "$requirements"

  # The CMake files name the include folders of the machine that built the wheels.
  local python_include numpy_include
  python_include=$("$prefix/bin/python" -c 'import sysconfig; print(sysconfig.get_path("include"))')
  numpy_include=$("$prefix/bin/python" -c 'import numpy; print(numpy.get_include())')
  grep -rlZ --include='*.cmake' /opt/python/ "$prefix/share" | xargs -0 -r sed -i -E \
    -e "s|/opt/python/[^;\"]*/numpy/_?core/include|$numpy_include|g" \
    -e "s|/opt/python/[^;\"/]*/include/python[0-9.]*|$python_include|g"

  ln -sf librmw_fastrtps_cpp.so "$prefix/lib/librmw_implementation.so"

  # Some C libraries are linked to the Python bindings, which a program without Python cannot load.
  local library needed
  for library in "$prefix"/lib/*.so; do
    [[ $library != *_generator_py.so && ! -L $library ]] || continue
    for needed in $("$prefix/bin/patchelf" --print-needed "$library" | grep _generator_py || true); do
      "$prefix/bin/patchelf" --remove-needed "$needed" "$library"
    done
  done
}

# use_wheels CACHE: installs the wheels under CACHE if need be, and puts them in the environment.
use_wheels() {
  local requirements=${BASH_SOURCE[0]%/*}/ros-wheels.txt prefix folder
  prefix=$1/ros-jazzy-$(hash_of "$requirements" "${BASH_SOURCE[0]}")
  once "$prefix" install_wheels "$prefix" "$requirements"
  export ROS_DISTRO=jazzy ROS_VERSION=2 ROS_PYTHON_VERSION=3 PATH=$prefix/bin:$PATH
  export AMENT_PREFIX_PATH=$prefix${AMENT_PREFIX_PATH:+:$AMENT_PREFIX_PATH}
  export CMAKE_PREFIX_PATH=$prefix${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}
  for folder in "$prefix"/lib/python3*/site-packages/ros_*.libs "$prefix/lib"; do
    export LD_LIBRARY_PATH=$folder${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
  done
}
