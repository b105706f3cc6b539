<?xml version="1.0" encoding="windows-1252"?>
<price>12 €</price>
