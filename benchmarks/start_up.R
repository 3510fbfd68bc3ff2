# Rscript start_up.R HISTORIES.csv CHOPS.csv
# Reads escapeMR's files, fits the constant model once, and prints its log-likelihood.
suppressPackageStartupMessages(library(mra))
files <- commandArgs(trailingOnly = TRUE)
tagged <- as.matrix(read.csv(files[1])[, -1])
chops <- unlist(read.csv(files[2])[1, -1])
chopped <- 2 * diag(length(chops))[rep(seq_along(chops), chops), ]
histories <- rbind(tagged[rowSums(tagged) > 0, ], chopped)
cat(F.cjs.estim(~1, ~1, histories)$loglik, "\n")
