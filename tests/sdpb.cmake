# The pipeline example, with a real SDPB 1 as the pipeline.
find_program(AUTOBOOT_SDPB sdpb)
if(AUTOBOOT_SDPB)
  add_test(NAME sdpb_pipeline COMMAND example_sdpb_pipeline sh -c
    [["$0" --precision=320 --maxThreads=1 --dualityGapThreshold=1e-15 --noFinalCheckpoint -s "$1/pmp.xml" -o "$1/out"]]
    ${AUTOBOOT_SDPB})
  set_tests_properties(sdpb_pipeline example_sdpb_pipeline PROPERTIES RESOURCE_LOCK sdpb_pipeline_directory)
else()
  autoboot_skipped_test(sdpb_pipeline "SDPB is missing")
endif()
