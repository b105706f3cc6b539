# The README's run command prints the output that the import guide shows.
import_sample() {
  dotnet run --project samples/ImportOrders | tee "$scratch/import.log"
  expect "117 saved, 3 rejected" "$scratch/import.log"
  sed -n '/^Importing orders.csv/,/ saved, /p' docs/guides/import.md | diff - "$scratch/import.log"
}
