vtft_add_unit_test(test_png vtft_image PkgConfig::PNG)
vtft_add_unit_test(test_compare vtft_image)
vtft_add_unit_test(test_causes vtft_image)
