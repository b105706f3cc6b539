<orders>
  <order id="1">
</orders>
