# WGCNA on a table of genes x samples, at its defaults or tuned. Prints the seconds that it took.
#   Rscript wgcna.R TABLE defaults|tuned LABELS
suppressMessages(library(WGCNA))
arguments <- commandArgs(trailingOnly = TRUE)
table <- t(as.matrix(read.delim(arguments[1], header = FALSE)))

start <- Sys.time()
invisible(capture.output({
  if (arguments[2] == "defaults") {
    found <- blockwiseModules(table, numericLabels = TRUE)
  } else {
    power <- pickSoftThreshold(table, networkType = "signed")$powerEstimate
    found <- blockwiseModules(
      table, power = ifelse(is.na(power), 12, power), networkType = "signed", deepSplit = 4,
      minModuleSize = 5, maxBlockSize = ncol(table), numericLabels = TRUE
    )
  }
}))
cat(difftime(Sys.time(), start, units = "secs"))
writeLines(as.character(found$colors), arguments[3])
