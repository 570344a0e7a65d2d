add_library(rig STATIC rig.c)
target_link_libraries(rig PUBLIC vtft_emulation PkgConfig::CMOCKA)

foreach(topic options buses graphics scan_out rails analog findings gate_chips vga tv
    dcs_buses dcs_pictures dcs_findings)
  vtft_add_unit_test(test_${topic} rig)
endforeach()
vtft_add_unit_test(test_properties rig random_traffic)
vtft_add_unit_test(test_refreshes rig random_traffic)
vtft_add_unit_test(test_advice rig)
