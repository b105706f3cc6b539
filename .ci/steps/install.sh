# A user's program outside the checkout, set up in each of the ways that docs/guides/install.md gives.

# new_app NAME SOURCE...: enters a new project. It has a package cache of its own, so that no earlier build of this version is picked up.
new_app() {
  local folder=$scratch/$1/App
  export NUGET_PACKAGES=$scratch/packages NuGetAudit=false
  dotnet new console -o "$folder" --no-restore
  rm "$folder/Program.cs"
  cp -r "${@:2}" "$folder"
  cd "$folder"
}

# add_package FEED VERSION
add_package() {
  dotnet new nugetconfig
  dotnet nuget add source "$1" --name unfazed
  dotnet add package Unfazed --version "$2"
}

# Prints the XML block that stands under the given heading.
xml_from_manual() { sed -n "/^## $1\$/,/^## /p" "$checkout/docs/guides/install.md" | sed -n '/^```xml$/,/^```$/{/^```/d;p}'; }

add_to_project() {
  cat > added.xml
  sed -i '/<\/Project>/d' App.csproj
  cat added.xml - >> App.csproj <<< '</Project>'
}

# The program runs, and the analyzers are loaded.
check_app() {
  dotnet run -p:TreatWarningsAsErrors=true "$@" > out.log || true
  expect "All good." out.log
  dotnet build -p:DefineConstants=MISUSE > misuse.log || true
  expect "error UF0001" misuse.log
}

from_package() {
  expect "dotnet add package Unfazed --version $version" docs/guides/install.md
  expect "dotnet add package Unfazed --version $version" README.md
  once pack
  new_app package .ci/Consumer.cs
  add_package "$scratch/feed" "$version"
  check_app
}

from_package_on_net8() {
  once pack
  new_app net8 .ci/Consumer.cs
  sed -i 's/net10\.0/net8.0/' App.csproj
  add_package "$scratch/feed" "$version"
  # An app that names the .NET 8 version of our dependency must still restore.
  dotnet add package Microsoft.Extensions.Logging.Abstractions --version 8.0.0

  dotnet build > default-language.log || true
  expect "warning UF9001" default-language.log

  xml_from_manual "On .NET 8" | add_to_project
  check_app --self-contained
}

from_clone() {
  new_app clone .ci/Consumer.cs
  git clone --quiet "file://$checkout" ../unfazed
  xml_from_manual "From a clone" | add_to_project
  check_app
}

native_aot() {
  if ! command -v clang > /dev/null && ! command -v gcc > /dev/null; then
    apt-get update && apt-get install -y clang zlib1g-dev
  fi
  once pack
  new_app native .ci/Consumer.cs
  add_package "$scratch/feed" "$version"
  dotnet publish -o native -p:PublishAot=true -p:TrimmerSingleWarn=false -warnaserror
  native/App > native.log || true
  expect "All good." native.log
}
