# Gives the expected values of vegan-adjusted.test.ts, which builds the same calls from the same formulas:
#   Rscript test/statistics/vegan-adjusted.R > test/statistics/vegan-adjusted.csv
suppressMessages(library(vegan))
set.seed(1)

i <- 1:61
bird <- i %% 7
calls <- data.frame(
  site = factor(floor(sqrt(i - 1)) %% 4), kind = factor((i * i) %% 5 > 1), mass = cos(i) + i / 30, who = factor(bird),
  east = sin(3 * bird) + bird / 2, north = cos(5 * bird)
)
scores <- outer(i, 1:6, function(i, j) sin(i * i * j + j) + cos(bird * j) / 2 + as.integer(calls$site) * (j == 1) / 5 + calls$mass * (j == 2) / 5)

line <- function(test, name, ...) writeLines(paste(c(test, name, sprintf("%.12g", c(...))), collapse = ","))
cat("test,name,values\n")

fit <- adonis2(dist(scores) ~ site + kind + mass, calls, by = "margin", permutations = 19999)
for (term in 1:3) line("margin", rownames(fit)[term], fit$F[term], fit$R2[term], fit$Df[term], fit$Df[4], fit$Pr[term])

fit <- adonis2(dist(scores) ~ who + mass, calls, by = "margin", permutations = how(blocks = calls$who, nperm = 19999))
line("within", "mass", fit$F[2], fit$R2[2], fit$Pr[2])

pairs <- combn(levels(calls$site), 2)
for (model in c("site", "site + mass")) {
  fits <- apply(pairs, 2, function(pair) {
    kept <- calls$site %in% pair
    distances <- dist(scores[kept, ])
    unlist(adonis2(as.formula(paste("distances ~", model)), calls[kept, ], by = "margin", permutations = 19999)[1, 3:5])
  })
  for (k in seq_len(ncol(pairs))) line(model, paste(pairs[, k], collapse = " "), fits[2, k], fits[1, k], fits[3, k], p.adjust(fits[3, ], "holm")[k])
}

means <- function(values) rowsum(as.matrix(values), bird) / as.vector(table(bird))
test <- suppressMessages(mantel(dist(means(scores)), dist(means(calls[c("east", "north")])), permutations = 9999))
line("mantel", "who", test$statistic, test$signif)

# Lessells and Boag's repeatability, and Beecher's statistic over principal components.
sizes <- table(bird)
n0 <- (sum(sizes) - sum(sizes^2) / sum(sizes)) / (length(sizes) - 1)
f <- function(values) anova(lm(values ~ calls$who))$F[1]
for (j in 1:3) line("repeatability", paste0("m", j), (f(scores[, j]) - 1) / (f(scores[, j]) + n0 - 1))
line("beecher", "all", sum(log2(sqrt((apply(prcomp(scores[, 1:3], scale. = TRUE)$x, 2, f) + n0 - 1) / n0))))

test <- t.test(scores[calls$kind == "TRUE", 1], scores[calls$kind == "FALSE", 1], var.equal = TRUE)
line("difference", "m1", -diff(test$estimate), test$conf.int)
line("slope", "m2", coef(lm(scores[, 2] ~ mass + site, calls))[2])
