# Refuses the flags that let the compiler change a floating-point result. Several set no macro that
# a source could test, and at link time some add code that turns on flush-to-zero for the process.

function(bqpgap_refuse_unsafe_flags source flags)
  set(unsafe
      -Ofast -ffast-math -funsafe-math-optimizations -fassociative-math -freciprocal-math
      -ffinite-math-only -fno-signed-zeros -fno-honor-nans -fno-honor-infinities -fapprox-func
      -ffp-model=fast -ffp-model=aggressive -fsingle-precision-constant -mdaz-ftz
      -fdenormal-fp-math=preserve-sign -fdenormal-fp-math=positive-zero crtfastmath)
  foreach(flag IN LISTS unsafe)
    if("${flags}" MATCHES "(^|[ ;:,>/\"'])${flag}($|[ ;,.>\"'])")
      message(FATAL_ERROR "${source} has ${flag}, which would make bqpgap's proofs false. "
                          "Build bqpgap without -ffast-math or any part of it.")
    endif()
  endforeach()
endfunction()

function(bqpgap_check_flag_variables)
  foreach(base CMAKE_CXX_FLAGS CMAKE_EXE_LINKER_FLAGS CMAKE_SHARED_LINKER_FLAGS
               CMAKE_MODULE_LINKER_FLAGS)
    bqpgap_refuse_unsafe_flags(${base} "${${base}}")
    foreach(configuration IN LISTS CMAKE_BUILD_TYPE CMAKE_CONFIGURATION_TYPES)
      string(TOUPPER ${base}_${configuration} name)
      bqpgap_refuse_unsafe_flags(${name} "${${name}}")
    endforeach()
  endforeach()
  bqpgap_refuse_unsafe_flags(CXX "${CMAKE_CXX_COMPILER_ARG1}")
endfunction()

bqpgap_check_flag_variables()
