# Writes R's draws as raw doubles, without end: Rscript draw.R SETUP EXPRESSION
# EXPRESSION draws n values; `done` is the number drawn before.
arguments <- commandArgs(trailingOnly = TRUE)
invisible(suppressWarnings(eval(parse(text = arguments[1]))))
set.seed(2024)
draw <- parse(text = arguments[2])
out <- file("/dev/stdout", "wb", raw = TRUE)
n <- 16384
done <- 0
repeat {
  values <- eval(draw)
  if (inherits(try(writeBin(values, out), silent = TRUE), "try-error")) quit()
  done <- done + n
}
