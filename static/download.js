// The file was asked for one click ago, so it needs no second.
document.getElementById("download").click();
