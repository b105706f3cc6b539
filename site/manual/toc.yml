- name: Overview
  href: ../../README.md
- name: Guides
  expanded: true
  items:
  - name: Installing
    href: ../../docs/guides/install.md
  - name: A loop
    href: ../../docs/guides/loop.md
  - name: An import
    href: ../../docs/guides/import.md
  - name: An API sync
    href: ../../docs/guides/api-sync.md
  - name: A backfill
    href: ../../docs/guides/backfill.md
  - name: A queue consumer
    href: ../../docs/guides/consumer.md
  - name: Logs, metrics and JSON
    href: ../../docs/guides/observing.md
  - name: Beside other libraries
    href: ../../docs/guides/other-libraries.md
- name: Reference
  expanded: true
  items:
  - name: Policies
    href: ../../docs/reference/policies.md
  - name: Pipelines
    href: ../../docs/reference/pipelines.md
  - name: Async and parallel work
    href: ../../docs/reference/async-and-parallel.md
  - name: Outages, retries and rates
    href: ../../docs/reference/outages.md
  - name: Chunks
    href: ../../docs/reference/chunks.md
  - name: Restart
    href: ../../docs/reference/restart.md
  - name: Readers and EF Core
    href: ../../docs/reference/readers.md
  - name: Steps, events and tasks
    href: ../../docs/reference/steps-and-events.md
  - name: Retry
    href: ../../docs/reference/retry.md
  - name: Analyzers
    href: ../../docs/analyzers.md
  - name: Suggestions
    href: ../../docs/suggestions.md
  - name: Recipes
    href: ../../docs/reference/recipes.md
  - name: Promises
    href: ../../docs/promises.md
  - name: Performance
    href: ../../docs/reference/performance.md
  - name: When to use something else
    href: ../../docs/reference/alternatives.md
- name: Toolbox
  expanded: true
  items:
  - name: Resources
    href: ../../docs/toolbox/resources.md
  - name: Exceptions
    href: ../../docs/toolbox/exceptions.md
  - name: Options, results and nulls
    href: ../../docs/toolbox/values.md
  - name: Sequences
    href: ../../docs/toolbox/sequences.md
  - name: Collectors
    href: ../../docs/toolbox/collectors.md
  - name: Functions
    href: ../../docs/toolbox/functions.md
  - name: Equality
    href: ../../docs/toolbox/equality.md
  - name: Equality's rules
    href: ../../docs/equality-rules.md
  - name: Guarded interfaces
    href: ../../docs/guarded.md
- name: Contributing
  href: ../../CONTRIBUTING.md
