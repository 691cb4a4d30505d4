"""Read expression tables (`read`) and tables of the samples' traits (`samples`)."""
