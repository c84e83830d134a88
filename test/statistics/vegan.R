# Gives the expected values of vegan.test.ts, which builds the same calls from the same formulas:
#   Rscript test/statistics/vegan.R > test/statistics/vegan.csv
suppressMessages(library(vegan))

calls <- function(n, birds, components) {
  i <- seq_len(n)
  bird <- i %% birds
  scores <- outer(i, seq_len(components), function(i, j) sin(i * i * j + j) * (1 + bird %% 3 / 4) + cos(bird * j))
  list(scores = scores, table = data.frame(
    individual = factor(bird), site = factor(bird %% 2), size = factor(floor(sqrt(i - 1))), mass = cos(i) + i / n
  ))
}

cat("case,column,f,r2,dispersion_f,p\n")
for (case in list(c(30, 6, 4), c(53, 7, 9), c(20, 5, 40))) {
  data <- do.call(calls, as.list(case))
  distances <- dist(data$scores)
  for (column in names(data$table)) {
    x <- data$table[[column]]
    # vegan can permute whole birds only where each has as many calls.
    whole <- column == "site" && case[1] == 30
    sorted <- order(data$table$individual)
    scheme <- if (whole) how(within = Within("none"), plots = Plots(data$table$individual[sorted], type = "free"), complete = TRUE) else 0
    fit <- suppressMessages(adonis2(dist(data$scores[sorted, ]) ~ x[sorted], permutations = scheme))
    spread <- if (is.factor(x)) anova(betadisper(distances, x, type = "centroid"))$F[1] else NA
    numbers <- sprintf("%.12g", c(fit$F[1], fit$R2[1], spread, if (whole) fit$Pr[1] else NA))
    cat(paste(case, collapse = " "), column, numbers, sep = ",")
    cat("\n")
  }
}
