"""Files as such: opening spreadsheets, reading numbers from text, and writing safely."""
