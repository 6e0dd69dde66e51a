# peers.R FOLDER ROWS COLUMNS ENTRIES REPEATS PATIENCE JOB [NUMBER ...]
#
# Prints a peer's best time on the data that peers.py left in FOLDER, and then a figure to check gapscope's answer by.
# ENTRIES is 0 for a dense matrix. The repeats end early once they have taken PATIENCE seconds. The jobs are
#
#   path RATIO              glmnet, down to this share of the largest lambda; no figure
#   cv                      cv.glmnet; its least error
#   quantile LEVEL LAMBDA   quantreg's interior-point method; its objective
args <- commandArgs(TRUE)
rows <- as.integer(args[2])
columns <- as.integer(args[3])
entries <- as.integer(args[4])
repeats <- as.integer(args[5])
patience <- as.numeric(args[6])
job <- args[7]
numbers <- as.numeric(args[-(1:7)])
suppressMessages(if (job == "quantile") library(quantreg) else library(glmnet))

read <- function(name, type, count) readBin(file.path(args[1], name), type, count)
y <- read("y.bin", "double", rows)
x <- if (entries == 0) {
  matrix(read("x.bin", "double", rows * columns), rows)
} else {
  sparseMatrix(i = read("i.bin", "integer", entries), p = read("p.bin", "integer", columns + 1),
               x = read("x.bin", "double", entries), dims = c(rows, columns), index1 = FALSE)
}

if (job == "path") {
  solve <- function() glmnet(x, y, standardize = FALSE, intercept = FALSE, lambda.min.ratio = numbers[1])
  figure <- function(fit) NULL
} else if (job == "cv") {
  set.seed(1)
  solve <- function() cv.glmnet(x, y)
  figure <- function(fit) min(fit$cvm)
} else {
  # The penalty is two more rows for each column, since rho(v) + rho(-v) = |v| at any level.
  level <- numbers[1]
  penalty <- cbind(0, diag(numbers[2], columns))
  design <- rbind(cbind(1, x), penalty, -penalty)
  target <- c(y, rep(0, 2 * columns))
  solve <- function() rq.fit(design, target, tau = level, method = "fn")
  figure <- function(fit) sum(fit$residuals * (level - (fit$residuals < 0)))
}

times <- c()
while (length(times) < repeats && sum(times) < patience) {
  invisible(gc())
  start <- Sys.time()
  fit <- solve()
  times <- c(times, as.numeric(Sys.time() - start, units = "secs"))
}
cat(format(c(min(times), figure(fit)), digits = 15))
