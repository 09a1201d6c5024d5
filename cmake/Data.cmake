# The files that the simulator reads while it runs, and the examples. They are installed under share/sigchain by their
# names here. The build folder has links to them in the same place, so the tests see no more than a package holds.

set(sigchain_data
    golden/vectors examples
    # What --target compiles.
    models bench/target cmake/toolchains sim/4_models/bindings
    # What runs a user's own firmware.
    sim/4_models/programs/shipped)
# sim/1_base/installation.c looks for this name.
set(sigchain_data_folder share/sigchain)

foreach(name IN LISTS sigchain_data)
    set(link "${PROJECT_BINARY_DIR}/${sigchain_data_folder}/${name}")
    cmake_path(GET link PARENT_PATH parent)
    file(MAKE_DIRECTORY "${parent}")
    file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${name}" "${link}" SYMBOLIC)
endforeach()
