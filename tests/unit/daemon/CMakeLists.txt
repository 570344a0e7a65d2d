foreach(name test_daemon_exposure test_daemon_text)
  vtft_add_unit_test(${name} vtft_daemon)
endforeach()
