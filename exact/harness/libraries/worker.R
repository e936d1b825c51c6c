# The R end of the protocol of targets/worker.py. Each request is a quoted expression.

reply <- function(key, json) {
  cat('@exact {"', key, '": ', json, "}\n", sep = "")
  flush(stdout())
}

json_text <- function(text) paste0('"', gsub('[^ -~]|["\\\\]', " ", substr(text, 1, 200)), '"')

json_numbers <- function(values) {
  texts <- sub("Inf", "Infinity", sprintf("%.17e", as.numeric(values)))
  paste0("[", paste(ifelse(is.na(values), "NaN", texts), collapse = ", "), "]")
}

# The version is that of the package in the first argument, if there is one.
package <- commandArgs(trailingOnly = TRUE)
if (length(package) && !requireNamespace(package, quietly = TRUE)) {
  reply("error", json_text(paste0("Error: R has no package ", package, ". Install it with install.packages")))
  quit()
}
version <- as.character(if (length(package)) packageVersion(package) else getRversion())
reply("version", paste0(json_text(version), ', "language": ', json_text(paste("R", getRversion()))))
requests <- file("stdin", "r")
while (length(line <- readLines(requests, 1))) {
  tryCatch(
    reply("values", json_numbers(suppressWarnings(eval(str2lang(str2lang(line)))))),
    error = function(error) reply("error", json_text(paste("Error:", conditionMessage(error))))
  )
}
