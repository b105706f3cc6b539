# What was written against a release keeps compiling and working.
#
# To add a release, make the folder .ci/releases/VERSION-COMMIT, with an IScenario for what is new in it. The folder's name is also the
# version that the release is packed as, so that no package cache can take it for today's build.

releases() { (cd "$checkout/.ci/releases"; printf '%s\n' */ | tr -d / | sort -V); }

# for_each_release FUNCTION: calls it with each release, oldest first.
for_each_release() {
  for release in $(releases); do
    echo "-- $release"
    ("$1" "$release")
  done
}

# extract RELEASE FOLDER
extract() {
  local commit=${1##*-}
  git cat-file -e "$commit^{commit}" || { echo "Release $1 is not in this clone. Run: git fetch --unshallow"; return 1; }
  mkdir -p "$2"
  git archive "$commit" | tar -x -C "$2"
}

pack_release() {
  extract "$1" "$scratch/$1/source"
  dotnet pack "$scratch/$1/source/src/Unfazed" -c Release -p:PackageVersion="$1" -o "$scratch/releases"
}

pack_releases() { for_each_release pack_release; }

# new_release_app RELEASE NAME: enters a new project with the scenarios of that release and of those before it.
new_release_app() {
  local folders
  mapfile -t folders < <(releases | sed "/^$1\$/q")
  new_app "$1/$2" .ci/releases/*.cs "${folders[@]/#/.ci/releases/}"
}

# run_scenarios DESCRIPTION
run_scenarios() {
  echo "Running on $1"
  timeout 300 dotnet built/App.dll > out.log 2>&1 || true
  expect "All good." out.log
}

# Builds, and fails on any warning but those of our own analyzers, to which a later release may add.
build_released_code() {
  dotnet build -p:TreatWarningsAsErrors=false -p:NuGetAudit=false "$@" | tee build.log
  if grep -E ': warning ' build.log | grep -vE ': warning UF[0-9]+:'; then
    echo "Released code has new warnings."
    return 1
  fi
}

# The SDK's package validation finds nothing removed, renamed or changed.
released_api() {
  once pack_releases
  for_each_release validate_package
}

validate_package() {
  # The SDK leaves this file when it has validated a build, and then skips that build, even for another baseline.
  local validated=src/Unfazed/obj/Release/Microsoft.NET.ApiCompat.ValidatePackage.semaphore
  rm -f "$validated"
  dotnet pack src/Unfazed -c Release -o "$scratch/$1/validated" -p:PackageValidationBaselinePath="$scratch/releases/Unfazed.$1.nupkg"
  [ -e "$validated" ] || { echo "Package validation did not run."; return 1; }
}

# A program compiled against the release, with the release's generators, runs on each of today's builds with no rebuild.
released_binary() {
  once pack_releases
  once pack
  for_each_release run_without_rebuild
}

run_without_rebuild() {
  new_release_app "$1" binary
  add_package "$scratch/releases" "$1"
  dotnet build -o built -warnaserror
  run_scenarios "the release"
  for library in "$checkout"/src/Unfazed/bin/Release/*/Unfazed.dll; do
    cp "$library" built
    run_scenarios "${library#"$checkout/"}"
  done
}

# The same program, rebuilt with today's package, gives the same answers.
released_source() {
  once pack
  for_each_release run_with_rebuild
}

run_with_rebuild() {
  new_release_app "$1" rebuilt
  add_package "$scratch/feed" "$version"
  build_released_code -o built
  run_scenarios "today's package"
}

# The release's tests and samples call its whole API, so they show a call that a new overload has made ambiguous. They are compiled and
# not run, since they also pin results that have been corrected.
released_tests() { for_each_release compile_tests; }

compile_tests() {
  extract "$1" "$scratch/$1/tests"
  cd "$scratch/$1/tests"
  rm -r src
  # This file gives each project its reference to the library.
  echo "<Project><Import Project=\"$checkout/Directory.Build.targets\" /></Project>" > Directory.Build.targets
  # The analyzers' tests are left out, since they call the analyzers' own types, which are not the package's API.
  for project in tests/Unfazed.{,Samples.,Integration.}Tests; do
    [ ! -d "$project" ] || build_released_code "$project"
  done
}
