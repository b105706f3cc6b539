# The checkout itself: it packs, builds and passes its tests.

# Packing also checks that the net8.0 and net10.0 builds have the same API.
pack() { dotnet pack src/Unfazed -c Release -o "$scratch/feed"; }

# Directory.Build.props makes every warning an error.
build() { dotnet build; }

format() { dotnet format --verify-no-changes; }

# The runner fails if it finds no test. The closing line of the run adds up the counts in tests.log.
run_tests() { dotnet test "$@" | tee -a "$scratch/tests.log"; }

# run_some BUILD_OPTION... -- FILTER...: fails unless it finds tests and skips none.
run_some() {
  dotnet run --project tests/Unfazed.Tests "$@" | tee "$scratch/some.log"
  grep -qE 'Total: [1-9].*Skipped: 0' "$scratch/some.log"
}

tests() { run_tests; }

# Only in optimized code can the JIT inline a lambda, and so drop it from a trace.
tests_optimized() { run_some -c Release -p:RunAnalyzers=false -- -class '*LongRunTests'; }

# The tests look for the checkout above themselves, so they are published inside it.
tests_on_net8() {
  local published=artifacts/net8/tests
  rm -rf "$published"
  dotnet publish tests/Unfazed.Tests -c Debug -p:OnNet8=true --artifacts-path artifacts/net8 -o "$published"
  run_tests --test-modules "$published/Unfazed.Tests"
}

sample() {
  dotnet run --project samples/CheckFiles | tee "$scratch/sample.log"
  expect "6 checked, 4 good, 2 broken" "$scratch/sample.log"
}

benchmarks() {
  dotnet run -c Release --project bench/Unfazed.Benchmarks -- dry > "$scratch/bench.log" || { tail -n 60 "$scratch/bench.log"; return 1; }
  grep -E "^[1-9][0-9]* benchmarks ran" "$scratch/bench.log"
  dotnet run -c Release --project bench/Unfazed.FreshProcess -- dry
}
