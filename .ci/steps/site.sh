# The manual builds as a site, in artifacts/site. DocFX warns of a link to a missing page, heading or type, and here a warning fails.
site() {
  rm -rf artifacts/api artifacts/site
  dotnet tool restore
  dotnet docfx metadata site/docfx.json
  dotnet docfx build site/docfx.json --warningsAsErrors
  expect "PauseOnOutage" artifacts/site/api/Unfazed.Failable-1.html
  expect "docs/guides/loop.html" artifacts/site/index.json
}
