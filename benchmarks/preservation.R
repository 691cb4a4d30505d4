# WGCNA's modulePreservation. Writes each module's Zsummary, and prints the seconds that it took.
#   Rscript preservation.R MODULES FIRST SECOND PERMUTATIONS OUTPUT
suppressMessages(library(WGCNA))
arguments <- commandArgs(trailingOnly = TRUE)
modules <- read.delim(arguments[1])
cohort <- function(path) list(data = t(read.delim(path, row.names = 1)[modules[[1]], ]))
cohorts <- list(first = cohort(arguments[2]), second = cohort(arguments[3]))

start <- Sys.time()
invisible(capture.output(found <- modulePreservation(
  cohorts, list(first = modules[[2]]), nPermutations = as.integer(arguments[4]), randomSeed = 1,
  savePermutedStatistics = FALSE, verbose = 0
)))
cat(difftime(Sys.time(), start, units = "secs"))
z <- found$preservation$Z[[1]][[2]]
writeLines(paste(rownames(z), z$Zsummary.pres), arguments[5])
