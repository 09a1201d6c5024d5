# Writes model_names.h, which declares every descriptor and binding, and lists the catalogue.
# bindings/NAME.c stands for the model NAME, and bindings/NAME_core.c for the device NAME as well.
function(_sigchain_write_model_names folder)
    set(here "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${here}/order.txt")
    file(STRINGS "${here}/order.txt" models REGEX "^[^#]")
    file(GLOB sources CONFIGURE_DEPENDS "${here}/../bindings/*.c")

    set(declarations "")
    foreach(source IN LISTS sources)
        cmake_path(GET source STEM name)
        string(REGEX REPLACE "_core$" "" device "${name}")
        list(APPEND models ${device} ${name})
        string(APPEND declarations "extern const sgc_binding sgc_${name}_binding;\n")
    endforeach()
    list(REMOVE_DUPLICATES models)

    set(entries "")
    foreach(name IN LISTS models)
        string(APPEND declarations "extern const sgc_descriptor sgc_${name}_descriptor;\n")
        string(APPEND entries " &sgc_${name}_descriptor,")
    endforeach()
    configure_file("${here}/model_names.h.in" "${folder}/model_names.h" @ONLY)
endfunction()
