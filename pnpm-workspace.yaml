packages:
  - packages/*
  - test

confirmModulesPurge: false

# The root package is the umbrella and cannot depend on workspace packages,
# so they are hoisted for the tests and examples to import.
hoistWorkspacePackages: true
publicHoistPattern:
  - "@pike/*"
