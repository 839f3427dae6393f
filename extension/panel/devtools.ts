chrome.devtools.panels.create("DevPanel", "icons/32.png", "panel/index.html");
