import '@maxios/demo-api/style.css'
import { createApp } from 'vue'
import App from './App.vue'

createApp(App).mount('#root')
