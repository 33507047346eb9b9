<template>
  <header>
    <nav>
      <NuxtLink to="/">Books</NuxtLink>
      <NuxtLink to="/favourites">Favourites</NuxtLink>
      <NuxtLink to="/about" no-prefetch>About</NuxtLink>
    </nav>
    <VisitorName />
  </header>
  <main><NuxtPage /></main>
  <StarCount />
</template>
