document.body.textContent = "DevPanel";
