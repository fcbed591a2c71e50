- id: annolint
  name: annolint
  description: Lint Doctrine annotations and PHP attributes.
  language: golang
  entry: annolint lint
  types: [php]
  # annolint is parallel by itself, and route-name compares the files of one run.
  require_serial: true

- id: annolint-migrate
  name: annolint migrate
  description: Convert annotations to attributes in place.
  language: golang
  entry: annolint migrate --write
  types: [php]
  # The files of a unit must reach the same run.
  require_serial: true
