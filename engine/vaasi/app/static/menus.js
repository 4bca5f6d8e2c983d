// Closes an open menu when something is chosen in it, on Escape, or when the user goes elsewhere.

const openMenus = () => [...document.querySelectorAll("details[open]")];

function close(menu) {
  if (menu.contains(document.activeElement)) menu.firstElementChild.focus();
  menu.open = false;
}

addEventListener("click", ({ target }) => openMenus().filter((menu) => !menu.firstElementChild.contains(target)).forEach(close));
addEventListener("focusin", ({ target }) => openMenus().filter((menu) => !menu.contains(target)).forEach(close));
addEventListener("keydown", ({ key }) => key === "Escape" && openMenus().forEach(close));
