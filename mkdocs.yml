site_name: exact
site_description: The true values of small-sample statistics, with every digit proved
use_directory_urls: false
exclude_docs: figures/*.py

theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, search.highlight, content.code.copy]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true}

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - Start: [start/first-steps.md, start/which-method.md]
  - Tasks: [tasks/audit.md, tasks/check.md, tasks/tables.md, tasks/plan.md, tasks/validate.md]
  - Designs:
      - designs/one-sample.md
      - designs/two-groups.md
      - designs/effects.md
      - designs/rates.md
      - designs/r-by-c.md
      - designs/trend.md
      - designs/goodness-of-fit.md
      - designs/paired.md
      - designs/stratified.md
      - designs/litters.md
  - Trust: [trust/proved.md, trust/certificates.md, trust/theorems.md]
  - Reference:
      - reference/methods.md
      - reference/commands.md
      - reference/python.md
      - reference/values.md
      - reference/limits.md
      - reference/formats.md
      - reference/glossary.md
  - Findings: [findings/scoreboard.md, findings/errata.md, findings/performance.md]
  - Contributing: [contributing/architecture.md, contributing/adding.md, contributing/compatibility.md]
