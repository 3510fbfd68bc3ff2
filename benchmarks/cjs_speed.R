# Rscript cjs_speed.R ROWS.csv CAPTURE SURVIVAL FITS START...
# ROWS.csv has one row a carcass: its scaled length, then its history.
# Prints the log-likelihood, then the median CPU seconds of a default fit and of a lean one.
suppressPackageStartupMessages(library(mra))
arguments <- commandArgs(trailingOnly = TRUE)
rows <- as.matrix(read.csv(arguments[1], header = FALSE))
histories <- rows[, -1]
size <- ivar(rows[, 1], ncol(histories))
terms <- lapply(arguments[2:3], function(term) if (term == "length") ~size else ~1)

start <- as.numeric(arguments[-(1:4)])
of_capture <- seq_len(1 + (arguments[2] == "length"))

fit <- function(...) {
  F.cjs.estim(terms[[1]], terms[[2]], histories, start[of_capture], start[-of_capture], ...)
}
seconds <- function(...) {
  settings <- list(...)
  median(replicate(as.integer(arguments[4]), sum(system.time(do.call(fit, settings))[1:2])))
}

loglik <- fit(control = mra.control(maxfn = 100))$loglik
if (is.finite(loglik)) {
  lean <- seconds(nhat.v.meth = 3, c.hat = 1, control = mra.control(cov.meth = 2))
  cat("\n", sprintf("%.4f", loglik), seconds(), lean, "\n")
} else {
  cat("\nNaN NaN NaN\n")  # the time of a failed fit is no fair measure
}
