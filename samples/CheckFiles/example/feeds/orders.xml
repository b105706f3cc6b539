<orders>
  <order id="1">Café</order>
</orders>
